project('fanfold', meson_version: '>=1.2.0', default_options: ['buildtype=release', 'warning_level=0'])

py = import('python').find_installation(pure: false)
home = py.get_install_dir() / 'fanfold'

py.install_sources(
  'package/__init__.py', 'package/__init__.pyi', 'package/__main__.py', 'package/py.typed',
  subdir: 'fanfold',
)

# The FORTRAN sources are installed too: `fanfold explain` shows them.
caches = run_command(py, '-c', '''
import pathlib, sys
for folder in sys.argv[1:]:
    for cache in pathlib.Path(folder).rglob("__pycache__"):
        print(cache.relative_to(folder).as_posix())
''', 'golden', 'harness', 'legacy_fortran', 'port', check: true).stdout().split()
foreach folder : ['golden', 'harness', 'legacy_fortran', 'port']
  install_subdir(folder, install_dir: home, exclude_directories: caches, exclude_files: ['meson.build'])
endforeach

# `fanfold explain --out` makes its course of the lessons. The lessons and the tutorials use the examples.
install_subdir('docs/lessons', install_dir: home)
install_subdir('examples', install_dir: home, exclude_directories: ['__pycache__'])

if add_languages('c', 'fortran', required: get_option('fortran'), native: false)
  subdir('legacy_fortran')
else
  warning('No Fortran compiler: fanfold will have its Python port only.')
endif
