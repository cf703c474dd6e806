noinst_LIBRARIES += src/gateway/libgateway.a
SC_LIBS += src/gateway/libgateway.a
src_gateway_libgateway_a_SOURCES = \
	src/gateway/connection.c src/gateway/connection.h \
	src/gateway/demand.c \
	src/gateway/device.c src/gateway/device.h src/gateway/device-private.h \
	src/gateway/evidence.c src/gateway/evidence.h \
	src/gateway/follower.c src/gateway/follower.h \
	src/gateway/gateway.c src/gateway/gateway.h src/gateway/gateway-private.h \
	src/gateway/life-cycle.c src/gateway/life-cycle.h \
	src/gateway/recorder.c src/gateway/recorder.h \
	src/gateway/search.c src/gateway/search.h \
	src/gateway/store.c src/gateway/store.h
