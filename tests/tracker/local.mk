unit_tests += tests/tracker/test-clock
unit_tests += tests/tracker/test-order
unit_tests += tests/tracker/test-pose
unit_tests += tests/tracker/test-stream
