unit_tests += tests/ctl/test-analysis tests/ctl/test-attempt
