dist_doc_DATA = $(srcdir)/docs/*.md
dist_doc_DATA += docs/browser.png
EXTRA_DIST += docs/watch.png

man_MANS = \
	docs/man/libsmartcube.3 \
	docs/man/smartcube-sim.1 \
	docs/man/smartcubectl.1 \
	docs/man/smartcubed.conf.5 \
	docs/man/smartcubed.7 \
	docs/man/smartcubed.8
filled_in += $(man_MANS)
