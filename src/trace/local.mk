noinst_LIBRARIES += src/trace/libtrace.a
SC_LIBS += src/trace/libtrace.a
src_trace_libtrace_a_SOURCES = \
	src/trace/reader.c src/trace/reader.h \
	src/trace/writer.c src/trace/writer.h
