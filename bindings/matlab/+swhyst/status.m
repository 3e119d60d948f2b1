function [code, description] = status(identifier)
%STATUS The C interface's status for the identifier of an error, and its short description.
%   The identifiers are swhyst:null (a deleted object), swhyst:length, swhyst:notFinite,
%   swhyst:parameter, swhyst:syntax, swhyst:memory, swhyst:unsupported, swhyst:snapshot,
%   swhyst:argument, swhyst:threads and swhyst:internal.
[code, description] = swhyst_mex('status', char(identifier));
end
