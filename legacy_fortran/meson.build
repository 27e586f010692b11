support = files('support/rounds.f', 'support/units.f')
sources = {
  'calib': support + files(
    'support/film.f', 'support/probe.f', 'support/spell.f',
    'calib/avgres.f', 'calib/axes.f', 'calib/calib.f', 'calib/closout.f', 'calib/compvs.f',
    'calib/elips.f', 'calib/exact.f', 'calib/fidfit2.f', 'calib/final.f', 'calib/graft.f',
    'calib/grand.f', 'calib/grids.f', 'calib/group.f', 'calib/guards.f', 'calib/handon.f',
    'calib/header.f', 'calib/invsym.f', 'calib/legs.f', 'calib/linear.f', 'calib/linlin.f',
    'calib/micron.f', 'calib/nonlin.f', 'calib/orient.f', 'calib/pages.f', 'calib/params.f',
    'calib/plot.f', 'calib/polyfit.f', 'calib/pool.f', 'calib/rdcard.f', 'calib/readin.f',
    'calib/resid.f', 'calib/single.f', 'calib/start.f', 'calib/stat.f', 'calib/statpt.f',
    'calib/summary.f', 'calib/utility.f', 'calib/vsprint.f', 'calib/wmean.f',
  ),
  'cuds': support + files(
    'support/tape.f',
    'cuds/compar.f', 'cuds/contrb.f', 'cuds/convrt.f', 'cuds/cuds.f', 'cuds/cumul.f',
    'cuds/prfit.f', 'cuds/rdrun.f', 'cuds/sectns.f',
  ),
}
includes = files(
  'support/units.inc', 'support/spell.inc', 'cuds/tank.inc',
  'calib/affine.inc', 'calib/job.inc', 'calib/points.inc', 'calib/pools.inc',
)
# Routines that only other FORTRAN calls, and that f2py need not wrap.
unwrapped = [
  'fx', 'um', 'ex', 'justfy', 'record', 'draw4', 'drawxy', 'contrl', 'setsmg', 'symbol', 'subjeg',
  'objctg', 'labelg', 'legndg', 'numbrg', 'numbri', 'linesg', 'pointg', 't', 'keep', 'device',
]

numpy_dirs = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().splitlines()

# A fused multiply-add, or a reordered sum, would end bit identity with the port. Our flags follow the
# environment's, and so undo them.
fs = import('fs')
fc = meson.get_compiler('fortran')
way_out = 'Set FC=gfortran, or install the port alone with `pip install -Csetup-args=-Dfortran=disabled`.'
compiler = {'gcc': 'gfortran', 'llvm-flang': 'flang', 'flang': 'flang'}.get(fc.get_id(), '')
if compiler == ''
  error('fanfold does not know the flags that keep the arithmetic of', fc.get_id(), 'exact.', way_out)
endif
flags = fs.read(compiler + '.flags').split()

# The flags are not taken on trust. meson's own compiler checks add options that flang refuses.
if not meson.is_cross_build()
  probe = meson.current_build_dir() / 'rounds.exe'
  built = run_command(
    fc.cmd_array(), get_option('fortran_args'), flags, files('programs/rounds.f', 'support/rounds.f'),
    '-o', probe, get_option('fortran_link_args'), flags,
    check: false,
  )
  if built.returncode() != 0
    error(compiler, fc.version(), 'cannot build a program:', built.stderr(), way_out)
  endif
  fault = run_command(probe, check: true).stdout().strip().to_int()
  if fault != 0
    cause = fs.read('faults.txt').splitlines()[fault - 1]
    error(compiler, fc.version(), 'would not calculate as the port does:', cause + '. Clear FFLAGS.', way_out)
  endif
endif
flags += get_option('extra_fflags')

py.install_sources(
  configure_file(
    output: '_compiler.py',
    command: [
      py, '-c', 'import sys; print("COMPILER =", sys.argv[1:])',
      compiler, fc.version(), get_option('fortran_args'), flags,
    ],
    capture: true,
  ),
  subdir: 'fanfold',
)

foreach program, routines : sources
  name = '_' + program
  wrappers = custom_target(
    name + '_wrappers',
    input: routines,
    output: [name + 'module.c', name + '-f2pywrappers.f'],
    depend_files: includes,
    command: [
      py, '-m', 'numpy.f2py', '@INPUT@', '-m', name, '--lower', '--quiet', '--build-dir', '@OUTDIR@',
      '--include-paths', meson.current_source_dir() / 'support', 'skip:', unwrapped, ':',
    ],
  )
  py.extension_module(
    name,
    [routines, wrappers, numpy_dirs[1] / 'fortranobject.c'],
    c_args: ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1], '-w'],
    include_directories: include_directories('support'),
    fortran_args: flags,
    # A link with -ffast-math or -Ofast adds code that turns on flush-to-zero in whichever process loads it.
    link_args: flags,
    link_language: 'fortran',
    install: true,
    subdir: 'fanfold',
  )
endforeach
