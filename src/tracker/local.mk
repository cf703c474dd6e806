noinst_LIBRARIES += src/tracker/libtracker.a
SC_LIBS += src/tracker/libtracker.a
src_tracker_libtracker_a_SOURCES = \
	src/tracker/clock.c src/tracker/clock.h \
	src/tracker/fit.c src/tracker/fit.h \
	src/tracker/infer.c src/tracker/infer.h \
	src/tracker/published.c src/tracker/published.h \
	src/tracker/order.h \
	src/tracker/order-arrival.c \
	src/tracker/order-listed.c \
	src/tracker/order-serial.c \
	src/tracker/reading.h \
	src/tracker/stream.c src/tracker/stream.h \
	src/tracker/tracker.c src/tracker/tracker.h
