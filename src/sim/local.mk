noinst_LIBRARIES += src/sim/libsim.a
SC_LIBS += src/sim/libsim.a
src_sim_libsim_a_SOURCES = \
	src/sim/faults.c src/sim/faults.h
