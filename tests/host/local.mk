check_PROGRAMS += tests/host/decoder
tests_host_decoder_LDADD = $(SC_LIBS) $(DEPS_LIBS)

unit_tests += tests/host/test-offer
script_tests += \
	tests/host/test_bridge.py \
	tests/host/test_consent.py \
	tests/host/test_messages.py \
	tests/host/test_setup.py
