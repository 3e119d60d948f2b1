function value = mu0()
%MU0 The magnetic constant in T m/A, taken as 4*pi*1e-7.
value = swhyst_mex('mu0');
end
