script_tests += tests/service/test_doctor.py tests/service/test_files.py \
	tests/service/test_packages.py
