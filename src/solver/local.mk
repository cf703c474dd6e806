noinst_LIBRARIES += src/solver/libsolver.a
SC_LIBS += src/solver/libsolver.a
src_solver_libsolver_a_SOURCES = \
	src/solver/guide.c src/solver/guide.h \
	src/solver/pocket.c src/solver/pocket.h \
	src/solver/solution.h \
	src/solver/solver.c src/solver/solver.h \
	src/solver/tables.c src/solver/tables.h \
	src/solver/two-phase.c src/solver/two-phase.h
