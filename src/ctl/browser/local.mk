smartcubectl_SOURCES += \
	src/ctl/browser/browsers.c src/ctl/browser/browsers.h \
	src/ctl/browser/check.c \
	src/ctl/browser/command.c \
	src/ctl/browser/editions.c
