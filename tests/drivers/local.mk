unit_tests += tests/drivers/test-examples
