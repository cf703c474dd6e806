src_ctl_libctl_a_SOURCES += \
	src/ctl/verify/gyroscope.c \
	src/ctl/verify/timer.c \
	src/ctl/verify/turns.c \
	src/ctl/verify/verification.c src/ctl/verify/verification.h \
	src/ctl/verify/whole.c

smartcubectl_SOURCES += \
	src/ctl/verify/command.c \
	src/ctl/verify/file.c src/ctl/verify/file.h
