bench_programs = tests/bench/bare-host tests/bench/floor tests/bench/probe tests/bench/readers

EXTRA_PROGRAMS += $(bench_programs)
CLEANFILES += $(bench_programs)
EXTRA_DIST += $(srcdir)/tests/bench/*.py tests/bench/codec.mjs tests/bench/bare-extension

tests_bench_bare_host_LDADD =
tests_bench_floor_LDADD = $(DEPS_LIBS)
tests_bench_probe_LDADD = $(SC_LIBS) $(DEPS_LIBS)
tests_bench_readers_LDADD = $(DEPS_LIBS)

# make bench [BENCH='NAME...']
.PHONY: bench
bench: all
	@$(MAKE) $(AM_MAKEFLAGS) $(bench_programs) tests/client/listener \
		tests/formats/bench-formats tests/solver/bench-solver
	@SC_BUILD_DIR='$(abs_top_builddir)' \
		PYTHONPATH='$(abs_top_srcdir)/tests/lib:$(abs_top_srcdir)/tests/browser' \
		$(PYTHON) -B $(top_srcdir)/tests/bench/bench.py $(BENCH)
