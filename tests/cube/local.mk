unit_tests += tests/cube/test-cube
