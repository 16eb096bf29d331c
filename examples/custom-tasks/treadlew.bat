@rem Runs the Treadle of this checkout. In a copy of the example, 'treadle wrapper' writes a real wrapper.
@node "%~dp0..\..\scripts\treadle.cjs" %*
