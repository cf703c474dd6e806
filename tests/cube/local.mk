unit_tests += tests/cube/test-cube
unit_tests += tests/cube/test-rank
unit_tests += tests/cube/test-symmetry
