noinst_LIBRARIES += src/terms/libterms.a
SC_LIBS += src/terms/libterms.a
src_terms_libterms_a_SOURCES = \
	src/terms/mode.c src/terms/mode.h \
	src/terms/terms.c src/terms/terms.h
