unit_tests += tests/frame/test-frame
