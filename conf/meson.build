confs = files('flipbook.conf', 'splash.conf')
meson.add_install_script('install-conf.sh', confdir, confs)
install_emptydir(confdir / 'flipbook.conf.d')
install_emptydir(confdir / 'splash.conf.d')

# With the confs as shipped, to compare an edited one with.
install_data(confs, install_dir: pkgdatadir / 'examples')
install_subdir('examples', install_dir: pkgdatadir)

install_data('default.gif', install_dir: pkgdatadir)
