@echo off
rem The command line of the installed application. A batch file waits for it, as the prompt would not.
"%~dp0..\Plumbline.exe" --log-level=3 --plumbline-role=command -- %*
