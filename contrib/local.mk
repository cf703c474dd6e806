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

# A tarball's recipes know its version.
dist-hook:
	for recipe in contrib/arch/PKGBUILD contrib/rpm/smartcubed.spec; do \
		chmod u+w "$(distdir)/$${recipe%/*}" && rm -f "$(distdir)/$$recipe" && \
		$(SED) 's|@VERSION[@]|$(VERSION)|' $(srcdir)/$$recipe.in >"$(distdir)/$$recipe" || exit; \
	done

# Installed, the examples lie below the manual, so its links to them change.
examplesdir = $(docdir)/examples

install-data-hook: install-examples
install-examples:
	$(MKDIR_P) "$(DESTDIR)$(examplesdir)"
	for file in $(srcdir)/contrib/examples/*.*; do \
		if test -x "$$file"; then install='$(INSTALL_SCRIPT)'; else install='$(INSTALL_DATA)'; fi; \
		$$install "$$file" "$(DESTDIR)$(examplesdir)" || exit; \
	done
	$(SED) -i 's|](\.\./contrib/examples|](examples|g' "$(DESTDIR)$(docdir)"/*.md

uninstall-hook: uninstall-examples
uninstall-examples:
	for file in $(srcdir)/contrib/examples/*.*; do rm -f "$(DESTDIR)$(examplesdir)/$${file##*/}"; done

.PHONY: install-examples uninstall-examples

# bash-completion loads a file by the name of the program.
if WITH_bashcompletiondir
bashcompletion_DATA = completions/smartcube-sim completions/smartcubectl completions/smartcubed
CLEANFILES += $(bashcompletion_DATA)

$(bashcompletion_DATA): contrib/completion.bash
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp $(srcdir)/contrib/completion.bash $@
endif
