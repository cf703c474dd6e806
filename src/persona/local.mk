noinst_LIBRARIES += src/persona/libpersona.a
SC_LIBS += src/persona/libpersona.a
src_persona_libpersona_a_SOURCES = \
	src/persona/draft.c \
	src/persona/gan.c src/persona/gan.h \
	src/persona/gan-gen1.c \
	src/persona/gan-gen2.c \
	src/persona/gan-gen3.c \
	src/persona/gan-gen4.c \
	src/persona/gan-timer.c \
	src/persona/giiker.c \
	src/persona/gocube.c \
	src/persona/heykube.c \
	src/persona/models.c \
	src/persona/moyu-mhc.c \
	src/persona/moyu32.c \
	src/persona/persona.c src/persona/persona.h \
	src/persona/protocol.h \
	src/persona/qiyi.c \
	src/persona/qiyi-timer.c
