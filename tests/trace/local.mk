unit_tests += tests/trace/test-trace
