bin_PROGRAMS += smartcubed
smartcubed_LDADD = src/daemon/libdaemon.a $(SC_LIBS) $(DEPS_LIBS)
smartcubed_SOURCES = src/daemon/main.c

noinst_LIBRARIES += src/daemon/libdaemon.a
src_daemon_libdaemon_a_SOURCES = \
	src/daemon/log.c src/daemon/log.h \
	src/daemon/settings.c src/daemon/settings.h \
	src/daemon/supervision.c src/daemon/supervision.h
