script_tests += tests/released/test_files.py tests/released/test_pocket_cubes.py \
	tests/released/test_programs.py tests/released/test_second_library.py \
	tests/released/test_second_programs.py
EXTRA_DIST += tests/released/data

# Where tests/lib/released.py builds, unless SC_WORK_DIR names a better place.
distclean-local:
	rm -rf released
