noinst_LIBRARIES += src/drivers/libdrivers.a
SC_LIBS += src/drivers/libdrivers.a
src_drivers_libdrivers_a_SOURCES = \
	src/drivers/buffer.c src/drivers/buffer.h \
	src/drivers/checksum.c src/drivers/checksum.h \
	src/drivers/cipher.c src/drivers/cipher.h \
	src/drivers/codes.c src/drivers/codes.h \
	src/drivers/draft.c src/drivers/draft.h src/drivers/draft-message.c \
	src/drivers/driver.h \
	src/drivers/gan.c src/drivers/gan.h \
	src/drivers/gan-gen1.c src/drivers/gan-gen1.h \
	src/drivers/gan-gen2.c src/drivers/gan-gen2.h \
	src/drivers/gan-gen3.c src/drivers/gan-gen3.h \
	src/drivers/gan-gen4.c src/drivers/gan-gen4.h \
	src/drivers/gan-records.c src/drivers/gan-records.h \
	src/drivers/gan-timer.c src/drivers/gan-timer.h \
	src/drivers/giiker.c src/drivers/giiker.h \
	src/drivers/gocube.c src/drivers/gocube.h \
	src/drivers/heykube.c src/drivers/heykube.h \
	src/drivers/identify.c src/drivers/identify.h \
	src/drivers/moyu-mhc.c src/drivers/moyu-mhc.h \
	src/drivers/moyu32.c src/drivers/moyu32.h \
	src/drivers/protocols.h \
	src/drivers/qiyi.c src/drivers/qiyi.h \
	src/drivers/qiyi-timer.c src/drivers/qiyi-timer.h \
	src/drivers/report.h \
	src/drivers/sink.c src/drivers/sink.h \
	src/drivers/table.c
