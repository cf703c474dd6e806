noinst_LIBRARIES += src/session/libsession.a
SC_LIBS += src/session/libsession.a
src_session_libsession_a_SOURCES = \
	src/session/channels.c src/session/channels.h \
	src/session/dialogue.c src/session/dialogue.h \
	src/session/event.h \
	src/session/handshake.c src/session/handshake.h \
	src/session/announcer.c src/session/announcer.h \
	src/session/session.c src/session/session.h \
	src/session/driver-instance.c src/session/driver-instance.h
