unit_tests += tests/verify/test-judging
script_tests += tests/verify/test_recordings.py tests/verify/test_verify.py
EXTRA_DIST += tests/lib/expected.py tests/recordings

# The daemon, with drivers that have the fault that $SC_DRIVER_FAULT names.
check_PROGRAMS += tests/verify/faulty-smartcubed
tests_verify_faulty_smartcubed_SOURCES = tests/verify/faults.c src/daemon/main.c
tests_verify_faulty_smartcubed_LDADD = $(smartcubed_LDADD)
tests_verify_faulty_smartcubed_LDFLAGS = -Wl,--wrap=sc_sink_report,--wrap=sc_sink_orientation
