script_tests += tests/share/test_share.py
