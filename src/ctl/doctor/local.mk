smartcubectl_SOURCES += \
	src/ctl/doctor/browser.c \
	src/ctl/doctor/checks.h \
	src/ctl/doctor/commands.c \
	src/ctl/doctor/daemon.c \
	src/ctl/doctor/findings.c src/ctl/doctor/findings.h \
	src/ctl/doctor/host.c
