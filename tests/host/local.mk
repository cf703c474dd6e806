check_PROGRAMS += tests/host/decoder
tests_host_decoder_LDADD = $(SC_LIBS) $(DEPS_LIBS)

unit_tests += tests/host/test-offer tests/host/test-personas tests/host/test-way
script_tests += \
	tests/host/test_bridge.py \
	tests/host/test_catching_up.py \
	tests/host/test_consent.py \
	tests/host/test_makes.py \
	tests/host/test_messages.py \
	tests/host/test_sites_file.py \
	tests/host/test_setup.py
