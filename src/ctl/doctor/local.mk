smartcubectl_SOURCES += \
	src/ctl/doctor/checks.h \
	src/ctl/doctor/commands.c \
	src/ctl/doctor/daemon.c \
	src/ctl/doctor/host.c \
	src/ctl/findings.c src/ctl/findings.h
