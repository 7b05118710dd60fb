@echo off
rem Runs GridVigil. JAVA_OPTS passes options to Java, and GRIDVIGIL_CLASSPATH adds jars with your own detectors.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JARS=%~dp0..\lib\*"
set "FIRST=%~1 "
if "%FIRST%"=="fleet " set "JARS=%JARS%;%~dp0..\lib\kafka\*"
if "%FIRST:~0,1%"=="@" set "JARS=%JARS%;%~dp0..\lib\kafka\*"
if defined GRIDVIGIL_CLASSPATH set "JARS=%JARS%;%GRIDVIGIL_CLASSPATH%"
"%JAVA%" -Djava.awt.headless=true %JAVA_OPTS% -cp "%JARS%;" org.gridvigil.cli.GridVigil %*
exit /b %ERRORLEVEL%
