AC_PREREQ([2.69])
dnl The version is written in the extension's manifest, so that browsers can load the source as it is.
AC_INIT([smartcubed],
        m4_bregexp(m4_dquote(m4_include([src/extension/manifest.json])),
                   ["version": "\([0-9.]+\)"], [\1]))
AC_CONFIG_SRCDIR([src/cube/cube.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects dist-xz no-dist-gzip tar-pax -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])
AC_PROG_AWK
AC_PROG_SED
AC_PROG_MKDIR_P
AC_SEARCH_LIBS([sqrt], [m])

PKG_CHECK_MODULES([DEPS],
                  [gio-unix-2.0 >= 2.72 json-glib-1.0 >= 1.6 libsystemd >= 246 nettle >= 3.4])
AC_DEFINE([GLIB_VERSION_MIN_REQUIRED], [GLIB_VERSION_2_72], [The oldest GLib that we support.])
AC_DEFINE([GLIB_VERSION_MAX_ALLOWED], [GLIB_VERSION_2_72], [Warn about anything newer.])

dnl The linker drops it from every program but smartcubectl.
AC_ARG_WITH([libevdev],
            [AS_HELP_STRING([--without-libevdev],
                            [let "smartcubectl bind" press no keys (default: use it if it is there)])],
            [], [with_libevdev=auto])
AS_IF([test "$with_libevdev" != no], [
    PKG_CHECK_MODULES([EVDEV], [libevdev], [
        with_libevdev=yes DEPS_CFLAGS="$DEPS_CFLAGS $EVDEV_CFLAGS" DEPS_LIBS="$DEPS_LIBS $EVDEV_LIBS"
        AC_DEFINE([HAVE_LIBEVDEV], [1], [Bindings can press keys.])
    ], [AS_IF([test "$with_libevdev" = yes], [AC_MSG_ERROR([$EVDEV_PKG_ERRORS])])])
])
AM_CONDITIONAL([HAVE_LIBEVDEV], [test "$with_libevdev" = yes])

dnl The tests alone need check, and a Python with PyGObject, which is often not the first in PATH.
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AC_CACHE_CHECK([for a Python with PyGObject], [ac_cv_path_PYTHON],
    [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
        [AS_IF(["$ac_path_PYTHON" -c 'from gi.repository import Gio' 2>/dev/null],
               [ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:])],
        [ac_cv_path_PYTHON=python3], [/usr/bin$PATH_SEPARATOR$PATH])])
AC_SUBST([PYTHON], [$ac_cv_path_PYTHON])

WARNING_CFLAGS="-Wall -Wextra -Wno-unused-parameter -Wshadow -Wformat=2 -Wstrict-prototypes \
-Wmissing-prototypes -Wvla -Wundef"
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([introspection],
              [AS_HELP_STRING([--disable-introspection],
                              [build no typelib for libsmartcube (default: if the tools are there)])],
              [], [enable_introspection=auto])
AS_IF([test "$enable_introspection" != no], [
    PKG_CHECK_VAR([G_IR_SCANNER], [gobject-introspection-1.0], [g_ir_scanner])
    PKG_CHECK_VAR([G_IR_COMPILER], [gobject-introspection-1.0], [g_ir_compiler])
    AS_IF([test -x "$G_IR_SCANNER" && test "$cross_compiling" != yes], [enable_introspection=yes],
          [test "$enable_introspection" = yes],
          [AC_MSG_ERROR([introspection needs gobject-introspection, and a native build])])
])
AM_CONDITIONAL([HAVE_INTROSPECTION], [test "$enable_introspection" = yes])
dnl Where their tools are there, the Vala bindings and the reference are made too. VAPIGEN=no or
dnl GI_DOCGEN=no leaves one out.
AC_CHECK_PROG([VAPIGEN], [vapigen], [vapigen], [no])
AC_CHECK_PROG([GI_DOCGEN], [gi-docgen], [gi-docgen], [no])
AM_CONDITIONAL([HAVE_VAPIGEN], [test "$enable_introspection" = yes && test "$VAPIGEN" != no])
AM_CONDITIONAL([HAVE_GI_DOCGEN], [test "$enable_introspection" = yes && test "$GI_DOCGEN" != no])
AS_IF([test "$enable_werror" = yes], [SCANNER_FLAGS="--warn-all --warn-error"])
AC_SUBST([SCANNER_FLAGS])

dnl Under /usr and /usr/local, state belongs in /var, where systemd keeps it for the service.
AS_CASE([$prefix], [NONE | /usr | /usr/local],
        [AS_IF([test "$localstatedir" = '${prefix}/var'], [localstatedir=/var])])

dnl SC_WITH_DIR(NAME, CONTENTS, QUERY, FOLDER, [PRIVATE-FOLDER]): a place for files that another
dnl program reads. Under /usr and /usr/local it is where that program looks, by a pkg-config QUERY or
dnl else /usr/FOLDER. Any other prefix is private, and nothing is installed outside it.
AC_DEFUN([SC_WITH_DIR], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [where to install $2, or "no"])],
                [], [with_$1=yes])
    AC_MSG_CHECKING([where to install $2])
    AS_CASE([$with_$1:$prefix],
            [yes:NONE | yes:/usr | yes:/usr/local],
            [with_$1=m4_ifval([$3], [$($PKG_CONFIG $3 2>/dev/null)])
             : "${with_$1:=/usr/$4}"],
            [yes:*], [with_$1='${prefix}/m4_default([$5], [$4])'])
    AC_MSG_RESULT([$with_$1])
    AC_SUBST([$1], [$with_$1])
    AM_CONDITIONAL([WITH_$1], [test "$with_$1" != no])
])
SC_WITH_DIR([systemdsystemunitdir], [system units], [--variable=systemdsystemunitdir systemd],
            [lib/systemd/system])
SC_WITH_DIR([systemduserunitdir], [user units], [--variable=systemduserunitdir systemd],
            [lib/systemd/user], [share/systemd/user])
SC_WITH_DIR([sysusersdir], [the sysusers.d file], [--variable=sysusersdir systemd],
            [lib/sysusers.d])
SC_WITH_DIR([dbuspolicydir], [the bus policy], [], [share/dbus-1/system.d])
SC_WITH_DIR([polkitactiondir], [the polkit action], [], [share/polkit-1/actions])
SC_WITH_DIR([bashcompletiondir], [bash completion], [--variable=completionsdir bash-completion],
            [share/bash-completion/completions])
SC_WITH_DIR([firefoxhostdir], [the host's manifest for Firefox], [],
            [lib/mozilla/native-messaging-hosts])
SC_WITH_DIR([firefoxextensiondir], [Firefox's link to the extension], [],
            [share/mozilla/extensions])

AC_CONFIG_FILES([Makefile src/client/smartcube-1.0.pc])
AC_OUTPUT
