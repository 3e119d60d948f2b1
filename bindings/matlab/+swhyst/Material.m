classdef Material
    %MATERIAL A constant Stoner-Wohlfarth material.
    %   MATERIAL = swhyst.Material(NAME, VALUE, ...), or swhyst.Material(STRUCT), takes the keys of a
    %   material file. Numbers are SI, and text may carry a unit, as in 'hk', '50 mT'.
    %
    %     ms           saturation magnetization, A/m; required
    %     hk or k      anisotropy field in A/m, or constant in J/m^3; one is required
    %     axes         'random' (the default), 'aligned', 'planar' or 'textured'
    %     angle_deg    for aligned axes, their angle from x toward y
    %     texture_deg  for textured axes, the width of their distribution
    %     method       'exact' (the default), or 'explicit' for the paper's formulas
    %     hk_spread    standard deviation of ln Hk
    %     alpha        mean field: the particles feel H + alpha*M
    %     chi          linear background added to M
    %     directions   for vector ensembles, the particles that stand for each point
    %
    %   swhyst.Material.parse(TEXT) and swhyst.Material.read(FILE) take TOML.
    %
    %   MATERIAL.params        the parameters that are set, in SI and with hk for k
    %   MATERIAL.coercivity()  the reverse field that brings M to zero after saturation, without chi
    %   MATERIAL.remanence()   M at H = 0 after positive saturation
    %
    %   See also swhyst.Hysteresis.

    properties (Dependent)
        params
    end

    % Hidden and not private, because Octave's `clear -f` breaks objects with private properties.
    properties (Hidden)
        toml = uint8([])
    end

    methods
        function self = Material(varargin)
            if nargin == 0
                return
            elseif nargin == 1 && isstruct(varargin{1}) && isscalar(varargin{1})
                varargin = [fieldnames(varargin{1}), struct2cell(varargin{1})]';
            end
            if mod(numel(varargin), 2) ~= 0
                error('swhyst:parameter', 'give names and values in pairs, as in ''ms'', 480e3');
            end
            lines = struct();
            for i = 1:2:numel(varargin)
                key = varargin{i};
                if ~(ischar(key) || isstring(key)) || ~isvarname(char(key))
                    error('swhyst:parameter', 'argument %d must be a name, such as ''ms''', i);
                end
                key = lower(char(key));
                lines.(key) = swhyst.Material.line(key, varargin{i + 1});
            end
            lines = struct2cell(lines);
            self.toml = swhyst.Material.checked(['', lines{:}]);
        end

        function params = get.params(self)
            params = swhyst_mex('params', self.toml);
        end

        function hc = coercivity(self)
            %COERCIVITY The reverse field along x that brings M to zero after saturation, in A/m.
            hc = swhyst_mex('coercivity', self.toml);
        end

        function mr = remanence(self)
            %REMANENCE M at H = 0 after positive saturation along x, in A/m.
            mr = swhyst_mex('remanence', self.toml);
        end

        function disp(self)
            if isscalar(self) && ~isempty(self.toml)
                fprintf('  swhyst.Material with\n');
                disp(self.params);
            else
                fprintf('  swhyst.Material\n');
            end
        end
    end

    methods (Static)
        function material = parse(text)
            %PARSE The material that TOML text describes.
            if ~(ischar(text) || isstring(text)) || size(char(text), 1) > 1
                error('swhyst:argument', 'the material''s text must be one row of characters');
            end
            material = swhyst.Material();
            material.toml = swhyst.Material.checked(char(text));
        end

        function material = read(file)
            %READ The material in a TOML file, such as `swhyst fit --out` writes.
            material = swhyst.Material.parse(fileread(file));
        end
    end

    methods (Static, Hidden)
        function text = line(key, value)
            if isnumeric(value) && isreal(value) && isscalar(value)
                value = lower(sprintf('%.17g', double(full(value))));
            elseif (ischar(value) || isstring(value)) && size(char(value), 1) <= 1
                value = ['"', strrep(strrep(char(value), '\', '\\'), '"', '\"'), '"'];
            else
                error('swhyst:parameter', '%s must be one real number, or text', key);
            end
            text = sprintf('%s = %s\n', key, value);
        end

        function toml = checked(text)
            toml = unicode2native([text, newline()], 'UTF-8');
            [~] = swhyst_mex('params', toml);
        end
    end
end
