check_PROGRAMS += tests/client/listener
tests_client_listener_LDADD = $(SC_LIBS) $(DEPS_LIBS)

script_tests += \
	tests/client/test_exports.py \
	tests/client/test_languages.py \
	tests/client/test_objects.py \
	tests/client/test_set_state.py \
	tests/client/test_recovery.py
