@echo off
rem Runs Tandem on Windows. In a checkout it first builds the jar, if that is missing or stale.
setlocal
set "ROOT=%~dp0"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JAR=%ROOT%lib\tandem.jar"
if not exist "%ROOT%pom.xml" goto run

set "JAR=%ROOT%orchestrator\target\dist\lib\tandem.jar"
if not exist "%JAR%" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:ROOT; $built = (Get-Item -LiteralPath $env:JAR).LastWriteTime; if (@(Get-Item tandem, pom.xml, */pom.xml) + @(Get-ChildItem proto/src/main, core/src/main, algorithms/src/main, formats/src/main, agent-node/src/main, orchestrator/src/main, study/src/main, cli/src/main -Recurse) | Where-Object LastWriteTime -gt $built) { exit 1 }" <nul
if not errorlevel 1 goto built

:build
echo tandem: building the jar; the first time takes a minute or two 1>&2
call mvn -B -q -Dmaven.test.skip -Dassembly.skipAssembly -f "%ROOT%pom.xml" -pl cli -am package 1>&2 <nul
if errorlevel 1 exit /b 1

:built
rem Windows cannot replace an open file, so run the newest finished build from its own folder.
set "BUILDS=%ROOT%orchestrator\target\builds"
for /f "delims=" %%B in ('dir /b /ad /od /tc "%BUILDS%" 2^>nul') do if exist "%BUILDS%\%%B\in-use.lock" set "JAR=%BUILDS%\%%B\tandem.jar"

:run
if defined TANDEM_CLASSPATH set "JAR=%JAR%;%TANDEM_CLASSPATH%"
rem The defaults are the rows for "windows" in the table at the top of the sh launcher.
set "FLAGS="
for /f "tokens=4*" %%A in ('findstr /r /c:"^  jvm_default [a-z,]*windows" "%ROOT%tandem" 2^>nul') do call :default "%%B"
"%JAVA%" %FLAGS% %TANDEM_JAVA_OPTS% -cp "%JAR%" dev.tandem.cli.Main %*
exit /b %errorlevel%

rem Adds a flag, unless the user sets it in a variable that the JVM reads before its command line.
:default
for /f "delims==" %%N in ("%~1") do set "NAME=%%N"
(set JAVA_TOOL_OPTIONS & set JDK_JAVA_OPTIONS) 2>nul | findstr /l /c:"%NAME%" >nul
if errorlevel 1 set "FLAGS=%FLAGS% %~1"
exit /b 0
