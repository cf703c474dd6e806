noinst_LIBRARIES += src/frame/libframe.a
SC_LIBS += src/frame/libframe.a
src_frame_libframe_a_SOURCES = src/frame/frame.c src/frame/frame.h
