unit_tests += tests/formats/test-formats tests/formats/test-notation
script_tests += tests/formats/test_convert.py tests/formats/test_kpuzzle.py \
	tests/formats/test_pasted.py tests/formats/test_pocket.py tests/formats/test_vectors.py

EXTRA_DIST += tests/lib/offline.py
EXTRA_PROGRAMS += tests/formats/bench-formats
CLEANFILES += tests/formats/bench-formats
tests_formats_bench_formats_LDADD = $(SC_LIBS) $(DEPS_LIBS)
