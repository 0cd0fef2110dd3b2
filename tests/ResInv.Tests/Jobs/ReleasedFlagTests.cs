using ResInv.Tests.Support;

namespace ResInv.Tests.Jobs;

/// <summary>Scripts depend on the flags that release 1.0 listed in its help.</summary>
public sealed class ReleasedFlagTests
{
    [Theory]
    [InlineData("run", "out check json no-figures max-memory device precision threads")]
    [InlineData(
        "info",
        "json out no-figures electrodes topography spacing distances length-unit negative-z remote restore-signs no-qc "
            + "max-stacking-error max-geometric-factor max-reciprocal-error max-outlier-factor error-floor keep-negative "
            + "drop-electrodes"
    )]
    [InlineData("convert", "out format electrodes topography spacing distances length-unit negative-z remote restore-signs")]
    [InlineData("survey", "array electrodes spacing max-separation max-dipole sides azimuth-step centre gamma out")]
    [InlineData(
        "forward",
        "survey model out noise seed dimension cells-per-spacing max-memory electrodes topography spacing distances "
            + "length-unit negative-z remote restore-signs device precision threads"
    )]
    [InlineData(
        "invert",
        "out dimension no-figures json error lambda robust blocky vertical-weight reference reference-weight "
            + "min-resistivity max-resistivity cell-size depth max-iterations doi uncertainty max-memory resume electrodes "
            + "topography spacing distances length-unit negative-z remote restore-signs no-qc max-stacking-error "
            + "max-geometric-factor max-reciprocal-error max-outlier-factor error-floor keep-negative drop-electrodes square "
            + "square-array azimuth correction target square-layers axes strike dip anisotropic fabric dip-direction "
            + "square-at device precision threads"
    )]
    [InlineData(
        "volume",
        "out method reach no-figures json error lambda robust blocky vertical-weight reference reference-weight "
            + "min-resistivity max-resistivity cell-size depth max-iterations doi uncertainty max-memory resume electrodes "
            + "topography spacing distances length-unit negative-z remote restore-signs no-qc max-stacking-error "
            + "max-geometric-factor max-reciprocal-error max-outlier-factor error-floor keep-negative drop-electrodes square "
            + "square-array correction target square-layers axes strike dip anisotropic fabric dip-direction square-at device "
            + "precision threads"
    )]
    [InlineData(
        "square",
        "conductance json out no-figures error strike axes array layers dip centre azimuths crossing electrodes "
            + "topography spacing distances length-unit negative-z remote restore-signs device precision threads"
    )]
    [InlineData(
        "correct",
        "out square square-array azimuth correction method target square-layers axes strike dip electrodes topography "
            + "spacing distances length-unit negative-z remote restore-signs device precision threads no-figures"
    )]
    [InlineData(
        "sounding",
        "out layers smooth error robust segments aquifer-layers aquifer-top aquifer-base aquifer-resistivity "
            + "water-resistivity overburden-resistivity infiltration-rate safe-days transmissivity-factor pumping-tests "
            + "boundary interpolation active-fraction calibration recession-volume model noise seed json no-figures device "
            + "precision threads"
    )]
    [InlineData("storage", "site out law draws seed dimension json no-figures device precision threads")]
    [InlineData("calibrate", "out json no-figures device precision threads")]
    [InlineData(
        "mrs",
        "out tests ct lithology ct-unit decay exponent cy retention texture compressibility top bottom confined "
            + "water-content-unit json no-figures device precision threads"
    )]
    [InlineData("report", "out title")]
    [InlineData("devices", "json")]
    [InlineData(
        "bench",
        "size dimension all out json no-figures device precision threads electrodes topography spacing distances "
            + "length-unit negative-z remote restore-signs"
    )]
    public void EveryReleasedFlagIsStillOffered(string command, string flags)
    {
        string options = Workspace.Succeed(command, "--help").Output.Split("Options:")[1];
        Assert.All(flags.Split(' '), flag => Assert.Matches($@"(?m)^  (--[a-z-]+, )*--{flag}[ ,\r\n]", options));
    }
}
