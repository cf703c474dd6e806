noinst_LIBRARIES += src/formats/libformats.a
SC_LIBS += src/formats/libformats.a
src_formats_libformats_a_SOURCES = \
	src/formats/cubecode.c src/formats/cubecode.h \
	src/formats/cubies.c src/formats/cubies.h \
	src/formats/format.c src/formats/format.h \
	src/formats/guess.c \
	src/formats/json.c src/formats/json.h \
	src/formats/kpattern.c src/formats/kpattern.h \
	src/formats/kpuzzle.c src/formats/kpuzzle.h \
	src/formats/letters.c src/formats/letters.h \
	src/formats/cube-text.c src/formats/cube-text.h \
	src/formats/moves.c src/formats/moves.h \
	src/formats/notation.c src/formats/notation.h \
	src/formats/orbit.c src/formats/orbit.h \
	src/formats/pasted.c src/formats/pasted.h \
	src/formats/reid.h \
	src/formats/twizzle.c src/formats/twizzle.h \
	src/formats/typed.c src/formats/typed.h
