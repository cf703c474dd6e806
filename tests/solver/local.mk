unit_tests += tests/solver/test-pocket tests/solver/test-solver
script_tests += tests/solver/test_solve.py

EXTRA_PROGRAMS += tests/solver/bench-solver
CLEANFILES += tests/solver/bench-solver
tests_solver_bench_solver_LDADD = $(SC_LIBS) $(DEPS_LIBS)
