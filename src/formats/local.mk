noinst_LIBRARIES += src/formats/libformats.a
SC_LIBS += src/formats/libformats.a
src_formats_libformats_a_SOURCES = \
	src/formats/format.h \
	src/formats/reid.h \
	src/formats/twizzle.c src/formats/twizzle.h
