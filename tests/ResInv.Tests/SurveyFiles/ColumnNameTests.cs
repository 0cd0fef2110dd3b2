using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Tests.Support;

namespace ResInv.Tests.SurveyFiles;

/// <summary>One Wenner reading, 1 m apart, under the names that people give their columns.</summary>
public sealed class ColumnNameTests
{
    [Theory]
    [InlineData("x_a,x_b,x_m,x_n,rho_a\n0,3,1,2,62.83185")]
    [InlineData("X A,X B,X M,X N,Rho A\n0,3,1,2,62.83185")]
    [InlineData("x_a,x_b,x_m,x_n,rho_a\ncm,cm,cm,cm,ohm.cm\n0,300,100,200,6283.185")]
    [InlineData("x_a,x_b,x_m,x_n,z_a,z_b,z_m,z_n,U_mV,I_A\n0,3,1,2,5,5,5,5,1000,0.1")]
    [InlineData("A position,B position,M position,N position,Res (ohm)\n0,3,1,2,10")]
    [InlineData("Pos C1,Pos C2,Pos P1,Pos P2,Res (ohm.m)\n0,3,1,2,62.83185")]
    [InlineData("C+ (m),C- (m),P+ (m),P- (m),R\n0,3,1,2,10")]
    [InlineData("P− x,P+ x,C− x,C+ x,R\n2,1,3,0,10")]
    [InlineData("ax,bx,mx,nx,ΔV (mV),current_A\n0,3,1,2,200,0.02")]
    [InlineData(" El-array Spa.1 Spa.2 Spa.3 Spa.4 Rho Dev. Vp In\n Wenner VES -1.00 2.00 0.00 1.00 62.83 0.1 200.0 20.0")]
    [InlineData("El-array Spa.1 Spa.2 Spa.3 Spa.4 Rho Dev. Vp In\nMixed / Poly-Dip 0 3 1 2 62.83 0.1 200.0 20.0")]
    public void UsualNamesGiveTheSameReading(string text)
    {
        Survey survey = Read(text);
        Reading reading = Assert.Single(survey.Readings);

        Assert.Equal(10, reading.Resistance, 1e-5);
        Assert.Equal(2 * Math.PI, survey.HalfSpaceFactor(reading), 1e-9);
    }

    [Theory]
    [InlineData("A,B,M,N")]
    [InlineData("C1,C2,P1,P2")]
    [InlineData("C-1,C-2,P-1,P-2")]
    [InlineData("C+,C-,P+,P-")]
    [InlineData("c+,c−,p+,p−")]
    [InlineData("C +,C –,P +,P –")]
    public void ElectrodesMayBeNumberedUnderTheirTerminals(string names)
    {
        Survey survey = Fixtures.Parse($"{names},R\n1,4,2,3,10\n", new ReadOptions { Spacing = 1 });

        Assert.Equal([0, 3, 1, 2], survey.Xs(0));
    }

    [Theory]
    [InlineData("Measured")]
    [InlineData("Res")]
    public void AValueUnderAnUnknownNameIsPointedOut(string name) =>
        Assert.Contains($"the columns '{name}'.", Read($"ax,bx,mx,nx,{name}\n0,3,1,2,10").Notes[0], StringComparison.Ordinal);

    [Theory]
    [InlineData("A,B,M,N", "1,4,2,3")]
    [InlineData("C+,C-,P+,P-", "1,4,2,3")]
    [InlineData("A (m),B (m),M (m),N (m)", "0,3,1,2")]
    [InlineData("ax,bx,mx,nx", "0,3,1,2")]
    public void AMisnamedElectrodeDoesNotBecomeAPoleInSilence(string header, string row)
    {
        foreach (int role in (int[])[1, 3])
        {
            string[] names = header.Split(',');
            names[role] = "other";
            Survey survey = Fixtures.Parse(
                $"{string.Join(',', names)},R\n{row},10\n",
                row[0] == '1' ? new ReadOptions { Spacing = 1 } : null
            );

            Assert.Contains(survey.Notes, note =>
                note.Contains($"electrode {"ABMN"[role]} is taken as remote. If it is among the columns 'other',", StringComparison.Ordinal)
            );
        }
    }

    [Theory]
    [InlineData(
        "4\n# x z\n0 0\n1 0\n2 0\n3 0\n1\n# a other m n r\n1 4 2 3 10",
        "electrode B is taken as remote. If it is among the columns 'other',"
    )]
    [InlineData(
        "4\n# x z\n0 0\n1 0\n2 0\n3 0\n1\n# a b m other r\n1 4 2 3 10",
        "electrode N is taken as remote. If it is among the columns 'other',"
    )]
    [InlineData("4\n# x other\n0 5\n1 6\n2 6\n3 5\n1\n# a b m n r\n1 4 2 3 10", "have 2 values each, but only 'x' is read")]
    [InlineData("4\n# x y other\n0 0 5\n1 0 6\n2 0 6\n3 0 5\n1\n# a b m n r\n1 4 2 3 10", "have 3 values each, but only 'x', 'y' are read")]
    [InlineData("ax,B,mx,nx,r\n0,4,1,2,10", "electrode B is taken as remote. If it is among the columns 'B',")]
    [InlineData("ax,bx,mx,nx,a_h,b_h,m_h,n_h,r\n0,3,1,2,5,5,6,6,10", "The columns 'a_h', 'b_h', 'm_h', 'n_h' are not read")]
    [InlineData("c1x,p1x,p2x,Level C1,Level P1,Level P2,r\n0,1,2,5,6,6,10", "The columns 'Level C1', 'Level P1', 'Level P2' are not read")]
    public void GeometryUnderAnUnknownNameIsPointedOut(string text, string warning) =>
        Assert.Contains(Read(text).Notes, note => note.Contains(warning, StringComparison.Ordinal));

    [Theory]
    [InlineData("x,other,z", "holds northings, name it y")]
    [InlineData("x,y,other", "holds them, name it z")]
    public void ACoordinateUnderAnUnknownNameInAnElectrodeFileIsPointedOut(string header, string warning)
    {
        using var work = new Workspace();
        var options = new ReadOptions { ElectrodeFile = work.Write("places.csv", $"{header}\n0,0,5\n1,1,6\n2,2,6\n3,3,5\n") };

        Assert.Contains(SurveyFile.Read(work.Write("line.csv", "a,b,m,n,r\n1,4,2,3,10\n"), options).Notes, note =>
            note.Contains($"'other' {warning}", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("ax,bx,mx,nx,a_elev,b_elev,m_elev,n_elev")]
    [InlineData("A (m),B (m),M (m),N (m),az,bz,mz,nz")]
    [InlineData("x A,x B,x M,x N,Elevation A,Elevation B,Elevation M,Elevation N")]
    public void ElevationsAreReadUnderTheirUsualNames(string header) =>
        Assert.Equal([5, 5.2, 5.4, 5.5], Read($"{header},r\n0,3,1,2,5,5.5,5.2,5.4,10").Electrodes.Select(e => e.Z));

    [Fact]
    public void OtherColumnsOfAWholeTableAreOnlyListed() =>
        Assert.Equal(
            "These columns are not used: 'a', 'b', 'm', 'n', 'ab', 'date'.",
            Assert.Single(Read("ax,bx,mx,nx,a,b,m,n,r,ab,date,ip\n0,3,1,2,1,4,2,3,10,3,0,0").Notes)
        );

    [Fact]
    public void APoleArrayNeedsNoColumnForItsPole() =>
        Assert.EndsWith(
            "electrode B is taken as remote.",
            Assert.Single(Read("ax,mx,nx,r,err\n0,1,2,10,0.03").Notes),
            StringComparison.Ordinal
        );

    [Fact]
    public void ASequenceWithoutValuesNeedsNoWarning() => Assert.Empty(Read("ax,bx,mx,nx,az,bz,mz,nz\n0,3,1,2,0,0,0,0").Notes);

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(6, false)]
    public void AStrayEmptyCellDoesNotBecomeAPoleInSilence(int poles, bool warned)
    {
        Survey survey = Read(
            "ax,bx,mx,nx,r" + string.Concat(Enumerable.Range(0, 12).Select(row => row < poles ? "\n0,,1,2,10" : "\n0,3,1,2,10"))
        );

        Assert.Equal(warned, survey.Notes.Any(note => note.Contains("first on line 2", StringComparison.Ordinal)));
    }

    private static Survey Read(string text)
    {
        using var work = new Workspace();
        return SurveyFile.Read(work.Write("line.txt", text + "\n"));
    }
}
