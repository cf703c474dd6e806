noinst_LIBRARIES += src/drivers/libdrivers.a
SC_LIBS += src/drivers/libdrivers.a
src_drivers_libdrivers_a_SOURCES = \
	src/drivers/driver.h src/drivers/report.h \
	src/drivers/sink.c src/drivers/sink.h
