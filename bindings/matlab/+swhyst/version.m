function [text, number] = version()
%VERSION The version of the library: TEXT such as '1.2.3', and NUMBER such as 1002003.
[text, number] = swhyst_mex('version');
end
