unit_tests += tests/base/test-base
