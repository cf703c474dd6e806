noinst_LIBRARIES += src/socket/libsocket.a
SC_LIBS += src/socket/libsocket.a
src_socket_libsocket_a_SOURCES = \
	src/socket/client.c src/socket/client.h \
	src/socket/command.c src/socket/command.h \
	src/socket/listener.c src/socket/listener.h \
	src/socket/quota.c src/socket/quota.h \
	src/socket/server.c src/socket/server.h
