@echo off
rem Runs the Treadle that .treadlew\pin.json names. 'treadle wrapper' wrote this file. Commit it.
setlocal
for %%N in (node.exe node.cmd) do if not "%%~$PATH:N" == "" set TREADLE_HAS_NODE=yes
if not defined TREADLE_HAS_NODE (
  echo Treadle needs Node.js 20.19 or later, but there is no 'node' on the PATH. 1>&2
  exit /b 1
)
endlocal
rem One line, since 'treadlew wrapper' replaces this file while cmd.exe is reading it.
node "%~dp0.treadlew\launch.cjs" %* & call exit /b %%ERRORLEVEL%%
