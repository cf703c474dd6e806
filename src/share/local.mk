noinst_LIBRARIES += src/share/libshare.a
SC_LIBS += src/share/libshare.a
src_share_libshare_a_SOURCES = \
	src/share/application.c src/share/application.h \
	src/share/share.c src/share/share.h \
	src/share/phones.c src/share/phones.h \
	src/share/registration.c src/share/registration.h
