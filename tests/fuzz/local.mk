# Needs clang; tests/fuzz/run builds it.
EXTRA_PROGRAMS += tests/fuzz/fuzz
tests_fuzz_fuzz_SOURCES = tests/fuzz/device.c tests/fuzz/fuzz.h tests/fuzz/host.c \
	tests/fuzz/main.c tests/fuzz/parsers.c tests/fuzz/plain.c
tests_fuzz_fuzz_LDADD = src/daemon/libdaemon.a $(SC_LIBS) $(DEPS_LIBS)
tests_fuzz_fuzz_LDFLAGS = -fsanitize=fuzzer \
	-Wl,--wrap=sc_encrypt_ends,--wrap=sc_decrypt_ends,--wrap=sc_encrypt_blocks \
	-Wl,--wrap=sc_decrypt_blocks,--wrap=sc_crc_ccitt,--wrap=sc_crc_modbus,--wrap=sc_byte_sum
