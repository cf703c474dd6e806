EXTRA_PROGRAMS += tests/solver/bench-solver
CLEANFILES += tests/solver/bench-solver
tests_solver_bench_solver_LDADD = $(SC_LIBS) $(DEPS_LIBS)
