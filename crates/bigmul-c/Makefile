# `make` builds the libraries. `make install` only copies, so it needs no Rust under sudo.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
# Cargo's target folder, in which a relative path starts from the workspace; and the libraries in it.
TARGET = $(if $(filter /%,$(CARGO_TARGET_DIR)),,../../)$(or $(CARGO_TARGET_DIR),target)
BUILT ?= $(TARGET)/release
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)
# The name that programs ask for when they start. build.rs writes it into the library.
SONAME = libbigmul_c.so.0

include = $(DESTDIR)$(PREFIX)/include
lib = $(DESTDIR)$(LIBDIR)

.PHONY: all install uninstall

all:
	$(CARGO) build --release --locked --target-dir "$(TARGET)"

install:
	$(if $(filter /%,$(firstword $(PREFIX))),,$(error PREFIX must be an absolute path))
	@test -f "$(BUILT)/libbigmul_c.so" || { echo "nothing is built in $(BUILT): run make first" >&2; exit 1; }
	mkdir -p "$(include)" "$(lib)/pkgconfig"
	install -m 644 include/bigmul.h "$(include)"
	install -m 644 "$(BUILT)/libbigmul_c.a" "$(lib)"
	install -m 755 "$(BUILT)/libbigmul_c.so" "$(lib)/libbigmul_c.so.$(VERSION)"
	ln -sf libbigmul_c.so.$(VERSION) "$(lib)/$(SONAME)"
	ln -sf $(SONAME) "$(lib)/libbigmul_c.so"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
	  bigmul.pc.in >"$(lib)/pkgconfig/bigmul.pc"
	chmod 644 "$(lib)/pkgconfig/bigmul.pc"

uninstall:
	rm -f "$(include)/bigmul.h" "$(lib)/libbigmul_c.a" "$(lib)/pkgconfig/bigmul.pc"
	rm -f "$(lib)/libbigmul_c.so" "$(lib)/$(SONAME)" "$(lib)/libbigmul_c.so.$(VERSION)"
