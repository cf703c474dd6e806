unit_tests += tests/share/test-phones
script_tests += tests/share/test_share.py
