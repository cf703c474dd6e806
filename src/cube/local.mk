noinst_LIBRARIES += src/cube/libcube.a
SC_LIBS += src/cube/libcube.a
src_cube_libcube_a_SOURCES = \
	src/cube/angles.c src/cube/angles.h \
	src/cube/cube.c src/cube/cube.h \
	src/cube/facelets.c src/cube/facelets.h \
	src/cube/legality.c src/cube/legality.h \
	src/cube/move.c src/cube/move.h \
	src/cube/pose.c src/cube/pose.h \
	src/cube/puzzle.c src/cube/puzzle.h \
	src/cube/quat.c src/cube/quat.h \
	src/cube/rank.c src/cube/rank.h \
	src/cube/state.c src/cube/state.h \
	src/cube/symmetry.c src/cube/symmetry.h
