noinst_LIBRARIES += src/dbus/libdbus.a
SC_LIBS += src/dbus/libdbus.a
src_dbus_libdbus_a_SOURCES = \
	src/dbus/callers.c src/dbus/callers.h \
	src/dbus/claims.c src/dbus/claims.h \
	src/dbus/device-calls.c \
	src/dbus/device-object.c src/dbus/device-object.h \
	src/dbus/interface.c src/dbus/interface.h \
	src/dbus/client-bus.c src/dbus/client-bus.h \
	src/dbus/backlog.c src/dbus/backlog.h \
	src/dbus/reply.c src/dbus/reply.h \
	src/dbus/service.c src/dbus/service.h
