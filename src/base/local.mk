noinst_LIBRARIES += src/base/libbase.a
SC_LIBS += src/base/libbase.a
src_base_libbase_a_SOURCES = \
	src/base/address.c src/base/address.h \
	src/base/alarm.c src/base/alarm.h \
	src/base/deadline.h \
	src/base/error.c src/base/error.h \
	src/base/hex.c src/base/hex.h \
	src/base/monitor.h \
	src/base/peer.c src/base/peer.h \
	src/base/pipe.c src/base/pipe.h \
	src/base/text.c src/base/text.h
