default_config = $(srcdir)/contrib/smartcubed.conf
installed_config = $(DESTDIR)$(sysconfdir)/smartcubed.conf

# The configuration is the administrator's: never replaced, and removed only if unchanged.
install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(sysconfdir)"
	test -e "$(installed_config)" || test -L "$(installed_config)" || \
		$(INSTALL_DATA) $(default_config) "$(installed_config)"

uninstall-local:
	if cmp -s $(default_config) "$(installed_config)"; then rm -f "$(installed_config)"; fi

EXTRA_DIST += $(srcdir)/contrib/*

# bash-completion loads a file by the name of the program.
if WITH_bashcompletiondir
bashcompletion_DATA = completions/smartcube-sim completions/smartcubectl completions/smartcubed
CLEANFILES += $(bashcompletion_DATA)

$(bashcompletion_DATA): contrib/completion.bash
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp $(srcdir)/contrib/completion.bash $@
endif
