EXTRA_PROGRAMS += tests/formats/bench-formats
CLEANFILES += tests/formats/bench-formats
tests_formats_bench_formats_LDADD = $(SC_LIBS) $(DEPS_LIBS)
