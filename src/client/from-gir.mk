# What other tools make of the GIR file: the bindings for Vala, and the reference.
EXTRA_DIST += src/client/reference.toml

if HAVE_VAPIGEN
vapidir = $(datadir)/vala/vapi
vapi_DATA = smartcube-1.0.vapi smartcube-1.0.deps
CLEANFILES += $(vapi_DATA)

smartcube-1.0.vapi: Smartcube-1.0.gir
	$(AM_V_GEN)$(VAPIGEN) --quiet --library=smartcube-1.0 --pkg=gio-2.0 Smartcube-1.0.gir && touch $@

smartcube-1.0.deps:
	$(AM_V_GEN)echo gio-2.0 >$@
endif

# gi-docgen chooses the names of its many files, so automake cannot install them.
referencedir = $(datadir)/doc/libsmartcube-1.0
install-data-hook: install-reference
uninstall-hook: uninstall-reference
clean-local: clean-reference
.PHONY: install-reference uninstall-reference clean-reference

if HAVE_GI_DOCGEN
noinst_DATA = reference/index.html

reference/index.html: Smartcube-1.0.gir src/client/reference.toml contrib/describe-gir
	$(AM_V_GEN)rm -rf reference && $(PYTHON) $(srcdir)/contrib/describe-gir Smartcube-1.0.gir described.gir
	$(AM_V_at)$(GI_DOCGEN) generate --quiet --no-namespace-dir \
		--config=$(srcdir)/src/client/reference.toml --output-dir=reference described.gir

install-reference:
	$(MKDIR_P) "$(DESTDIR)$(referencedir)"
	$(INSTALL_DATA) reference/* "$(DESTDIR)$(referencedir)"

uninstall-reference:
	rm -rf "$(DESTDIR)$(referencedir)"

clean-reference:
	rm -rf reference described.gir
endif
