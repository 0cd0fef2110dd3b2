using ResInv.Core;
using ResInv.Core.Surveys;
using ResInv.Formats;
using ResInv.Formats.Surveys;
using ResInv.Formats.Text;

namespace ResInv.Tests.SurveyFiles;

/// <summary>One invented survey in every format: three Wenner readings on six electrodes 2.5 m apart, so K = 5π.</summary>
internal static class Fixtures
{
    public static readonly double[] Resistances = [10, 8.5, 0.125];

    public static readonly Dictionary<string, (string Format, string Text)> All = new()
    {
        ["unified"] = (
            "unified",
            """
            # A made-up line
            6# electrodes
            # x z positions in metres
            0 0
            2.5 0
            5 0 # loose ground
            7.5 0
            10 0
            12.5 0
            3
            # A prose comment
            #C1 C2 P1 P2 err/% I/mA U/mV
            1 4 2 3 2.5 20 200
            2 5 3 4 2.5 20 170
            3 6 4 5 2.5 20 2.5
            0
            """
        ),
        ["unified-bare"] = ("unified", "6\n0 0\n2.5 0\n5 0\n7.5 0\n10 0\n12.5 0\n3\n1 4 2 3 157.0796\n2 5 3 4 133.5177\n3 6 4 5 1.963495"),
        ["unified-pygimli"] = (
            "unified",
            """
            6
            # x y z
            0 0 0
            2.5 0 0
            5 0 0
            7.5 0 0
            10 0 0
            12.5 0 0
            3
            # a b m n err i ip k r rhoa u valid
            1 4 2 3 0 0 0 16 0 160 0 1
            2 5 3 4 0 0 0 16 0 136 0 1
            3 6 4 5 0 0 0 16 0 2.0e+000 0 1
            0
            """
        ),
        ["res2dinv-index"] = (
            "res2dinv",
            "// exported\n2024\n2.5\n1\n3\n1\n1\nChargeability\nmV/V\n0.1,1.0\n3.75,2.5,157.0796,4.1\n6.25,2.5,133.5177,4.2 ; "
                + "20\n8.75,2.5,1.963495,4.3\n0\n0\n0"
        ),
        ["res2dinv-general"] = (
            "res2dinv",
            """
            Line 1
            2.5
            11
            0
            Type of measurement (0=app. resistivity 1=resistance)
            1
            3
            1
            0
            4 0 0 7.5 0 2.5 0 5 0 10
            4 2.5 0 10 0 5 0 7.5 0 8.5
            4 5 0 12.5 0 7.5 0 10 0 0.125
            0
            0
            """
        ),
        ["res3dinv"] = (
            "res3dinv",
            "Field\n6 1\n2.5\n2.5\n1\n3\n0 0 7.5 0 2.5 0 5 0 157.0796\n2.5 0 10 0 5 0 7.5 0 133.5177\n5 0 12.5 0 7.5 0 10 0 1.963495\n0\n0"
        ),
        ["res3dinv-general"] = (
            "res3dinv",
            """
            Field
            6
            2
            Nonuniform grid
            x-location of grid-lines
            0 2.5 5 7.5 10 12.5
            y-location of grid-lines
            0 4
            11
            0
            Type of data (0=apparent resistivity 1=resistance)
            1
            3
            4 0 0 7.5 0 2.5 0 5 0 10
            4 2.5 0 10 0 5 0 7.5 0 8.5
            4 5 0 12.5 0 7.5 0 10 0 0.125
            """
        ),
        ["prosys2"] = (
            "syscal",
            """
            ,El-array,Spa.1,Spa.2,Spa.3,Spa.4,Rho ,Dev., M  ,Sp  ,Vp  ,In
            ,Wenner / mixed,0.00,7.50,2.50,5.00,-157.08,0.5,3.1,1.0,200.000,20.00
            ,Wenner / mixed,2.50,10.00,5.00,7.50,-133.52,0.5,3.1,1.0,170.000,20.00
            ,Wenner / mixed,5.00,12.50,7.50,10.00,-1.96,0.5,3.1,1.0,2.500,20.00
            """
        ),
        ["prosys3"] = (
            "syscal",
            """
            Global xA (m),xA (m),xB (m),xM (m),xN (m),Rho (Ohm.m),Dev. M,Dev. Rho (%),M (mV/V),VMN (mV),IAB (mA),Temp. (°C)
            0,0,7.5,2.5,5,157.08,9,0.5,3,200,20,12
            2.5,2.5,10,5,7.5,133.52,9,0.5,3,170,20,12
            5,5,12.5,7.5,10,1.96,9,0.5,3,2.5,20,12
            """
        ),
        ["sting"] = (
            "agi-stg",
            """
            Advanced Geosciences Inc. SuperSting R8 Type: 3D
            Firmware version: 1 Survey period: 20240101 Records: 3
            Unit: meter
            1,USER,20240101,10:00:00, 1.0E+01, 5,20, 1.57080E+02,L1, 0,0,0, 7.5,0,0, 2.5,0,0, 5,0,0,Cmd=1
            2,USER,20240101,10:00:01, 8.5E+00, 5,20, 1.33518E+02,L1, 2.5,0,0, 10,0,0, 5,0,0, 7.5,0,0,Cmd=2
            3,USER,20240101,10:00:02, 1.25E-01, 5,20, 1.96350E+00,L1, 5,0,0, 12.5,0,0, 7.5,0,0, 10,0,0,IP:,100,Cmd=3
            """
        ),
        ["lund"] = (
            "abem-lund",
            """

            5 { first station coordinate }
            2024-01-01 10:00:00 ver. 2.12
            2.5 { electrode take-out spacing }
            2 { no. of protocol files used }
            WENNER_L 1
            WENNER_L.ORG
            2 1
            5
            2024-01-01 10:00:00 ver. 2.12
             -5 2.5 -2.5 0 1.00000E1 0.5 1 1
             -2.5 5 0 2.5 8.50000E0 0.5 1 1
            WENNER_S 1
            WENNER_S.ORG
            1 0
            10
            2024-01-01 10:10:00 ver. 2.12
             -5 2.5 -2.5 0 1.963495E0 0.5 1 1
            """
        ),
        ["terrameter"] = (
            "abem-terrameter-ls",
            """
            Project: trial
            |- ErrorLimit: 0.02

            Time|MeasID|A(x)|A(y)|A(z)|A(adr)|B(x)|B(y)|B(z)|M(x)|M(y)|M(z)|N(x)|N(y)|N(z)|Note|I(mA)|U(V)|R(Ohm)|Var(%)|Rho-a(Ohm-m)
            2024-01-01 10:00|1|0|0|0|9|7.5|0|0|2.5|0|0|5|0|0||20|0.2|10|0.5|157.08|
            2024-01-01 10:01|2|2.5|0|0|9|10|0|0|5|0|0|7.5|0|0||20|0.17|8.5|0.5|133.52|
            2024-01-01 10:02|3|5|0|0|9|12.5|0|0|7.5|0|0|10|0|0||20|0.0025|0.125|0.5|1.9635|

            ---------------
            Measurement log:
            Time|MeasID|Description
            """.Replace('|', '\t')
        ),
        ["r2"] = ("r2-protocol", "3 readings\n1 1 4 2 3 10.0\n2 2 5 3 4 8.5\n7 3 6 4 5 0.125"),
        ["r3t"] = ("r2-protocol", "3\n1 1 1 1 4 1 2 1 3 10.0\n2 1 2 1 5 1 3 1 4 8.5\n3 1 3 1 6 1 4 1 5 0.125"),
        ["lippmann"] = (
            "lippmann-tx0",
            """
            * Data file >line.tx0<
            * Data folder = here
            * Electrode [  1] x y z (m) = 0.000 0.000 0.000
            * Electrode [  2] x y z (m) = 2.500 0.000 0.000
            * Electrode [  3] x y z (m) = 5.000 0.000 0.000
            * Electrode [  4] x y z (m) = 7.500 0.000 0.000
            * Electrode [  5] x y z (m) = 10.000 0.000 0.000
            * Electrode [  6] x y z (m) = 12.500 0.000 0.000
              1 2 310.0
            * Data ********
            * num A B M N I U dU rho n
            * mA mV % Ohmm -
              1 1 4 2 3 20.000 200.000 0.50 157.080 6
              2 2 5 3 4 20.000 170.000 0.50 - 6
              3 3 6 4 5 20.000 2.500 0.50 1.963 6
            """
        ),
        ["ares"] = (
            "ares-2dm",
            """
            Device: ARES II
            Electrode distance: 2.5 m
            Measured data:
            C1[el]|C2[el]|P1[el]|P2[el]|Pn|Pn+1|Array|Uout[V]|I[mA]|U[mV]|EP[mV]|AppRes[Ohmm]|St-dev[%]
            0|3|1|2|P1|P2|WN|99.5|20|200|1|157.08|0.5
            1|4*1|2|3|P1|P2|WN|99.5|20|170|1|133.52|0.5
            2|5|3|4|P1|P2|WN|99.5|20|2.5|1|1.963|0.5
            """.Replace('|', '\t')
        ),
        ["das1"] = (
            "mpt-das1",
            """
            ! Data File written by ERTLab DACQ
            #SXcale 1.0 !Multiply the X,Y,Z locations by this amount
            #elec_start
            !Cbl# El# Elec-X Elec-Y Elec-Z Terrn-Z El.Num
            001,01 +.00000 +.00000 +.00000 +.00000 001
            001,02 +2.5000 +.00000 +.00000 +.00000 002
            001,03 +5.0000 +.00000 +.00000 +.00000 003
            002,01 +7.5000 +.00000 +.00000 +.00000 004
            002,02 +10.000 +.00000 +.00000 +.00000 005
            002,03 +12.500 +.00000 +.00000 +.00000 006
            #elec_end
            #data_res_col= 011
            #data_std_res_col= 012
            #data_ip_wind_col= -001
            #data_start
            ! ID A B M N Appres V/I, Std.
            000001 001,01 002,01 001,02 001,03 +157.08 +10.000 +.05 20240101_100000 CH 01
            000002 001,02 002,02 001,03 002,01 +133.52 +8.5000 +.05 20240101_100001 CH 01
            000003 001,03 002,03 002,01 002,02 +1.9635 +.12500 +.05 20240101_100002 CH 01
            #data_end
            Run Complete
            """
        ),
        ["e4d"] = (
            "e4d-srv",
            """
            6 electrodes
            1 0.0 0 0 1
            2 2.5 0 0 1
            3 5.0 0 0 1
            4 7.5 0 0 1
            5 10.0 0 0 1
            6 12.5 0 0 1

            3
            1 1 4 2 3 10.0 0.25
            2 2 5 3 4 8.5 0.25
            3 3 6 4 5 0.125 0.01
            """
        ),
        ["ubc-surface"] = ("ubc-dcip", "Line 1\n3 1 1\n0 7.5 1\n2.5 5 10.0 0.25\n2.5 10 1\n5 7.5 8.5 0.25\n5 12.5 1\n7.5 10 0.125 0.01"),
        ["ubc-general"] = (
            "ubc-dcip",
            """
            COMMON_CURRENT
            ! general FORMAT
            3
            0 0 7.5 0 1
            2.5 0 5 0 10.0
            2.5 0 10 0 1
            5 0 7.5 0 8.5
            5 0 12.5 0 1
            7.5 0 10 0 0.125
            """
        ),
        ["ubc-simple"] = ("ubc-dcip", "TOTAL POTENTIALS\n0 7.5 2.5 5 10.0 0.25\n2.5 10 5 7.5 8.5 0.25\n5 12.5 7.5 10 0.125 0.01"),
        ["crtomo"] = ("crtomo", "3\n10004 20003 10.0 -4.0\n20005 30004 8.5 -4.0\n30006 40005 0.125 -4.0"),
        ["electra"] = (
            "electra",
            """
            #Created by Electra Manager
            #Total enabled electrodes
            6
            #X|Y|Z
            0.0|0.0|0.0
            2.5|0.0|0.0
            5.0|0.0|0.0
            7.5|0.0|0.0
            10.0|0.0|0.0
            12.5|0.0|0.0
            #Total remote electrode
            0
            #Meas.|Status|A|B|M|N|I(AB)|V(AB)|V(MN)|K/(2pi)|Rhoa
            #[#]|[E/D/N]|[#]|[#]|[#]|[#]|[mApp]|[Vpp]|[mVpp]|-|[ohm m]
            1|E|1|4|2|3|20.0|50.0|200.0|2.5|157.08
            2|E|2|5|3|4|20.0|50.0|170.0|2.5|133.52
            3|E|3|6|4|5|20.0|50.0|2.5|2.5|1.96
            """.Replace('|', '\t')
        ),
        ["prime"] = (
            "bgs-prime",
            """
            # Prime:|RX Ver.1
            set_meas_type:|res
            set_no_of_meas:|3
            data:
            pt_line_number:|pt_calc_res:|pt_calc_res_error:|pt_c1_no:|pt_c2_no:|pt_p1_no:|pt_p2_no:|pt_error_code:
            1|10.0|5.0|1|4|2|3|0x00
            2|8.5|5.0|2|5|3|4|0x00
            3|0.125|5.0|3|6|4|5|0x00
            """.Replace('|', '\t')
        ),
        ["campus"] = (
            "campus-res",
            """
            /ImagerPro2006 .RES Format File
            /Array Type: Wenner Alpha
            "Array Type","Mode","Readings","Levels","Electrodes","Spacing(m)"
            1,1,3,1,6,2.5
            "ID#","Level","X-Coord","N-Factor","P1","P2","C1","C2","%Error","Res(Ohms)","Res(Ohm-m)"
            1,1,3.75,1,3,2,4,1,-0.5,10.0,157.0796
            2,1,6.25,1,2,1,3,5,0.5,8.5,133.5177
            3,1,8.75,1,1,5,2,6,0.5,0.125,1.963495
            """
        ),
        ["urf"] = (
            "agi-urf",
            """
            unit:meters
            :Geometry
            :ID,X,Y,Z
            1,0.0,0,0
            2,2.5,0,0
            3,5.0,0,0
            4,7.5,0,0
            5,10.0,0,0
            6,12.5,0,0
            :Measurements
            1,4,2,3,10.0,20,0
            2,5,3,4,8.5,20,0
            3,6,4,5,0.125,20,0
            """
        ),
        ["prosys2-blanks"] = (
            "syscal",
            """
             El-array Spa.1 Spa.2 Spa.3 Spa.4 Rho Dev. M Vp In Name Date Cole Tau Cole M
             Mixed / non conventional 0.00 7.50 2.50 5.00 157.08 0.5 3.1 200.0 20.0 L 1 4/21/2016 2:12:44 PM 0.0 0.0
             Mixed / non conventional 2.50 10.00 5.00 7.50 133.52 0.5 3.1 170.0 20.0 L 1 4/21/2016 2:12:45 PM 0.0 0.0
             Mixed / non conventional 5.00 12.50 7.50 10.00 1.96 0.5 3.1 2.5 20.0 L 1 4/21/2016 2:12:46 PM 0.0 0.0
            """
        ),
        ["bare"] = ("table", "1, 4, 2, 3, 10.0, 7\n2, 5, 3, 4, 8.5, 7\n3, 6, 4, 5, 0.125, 7"),
        ["ohmpi"] = (
            "ohmpi",
            "time,a,b,m,n,vmn_[mV],iab_[mA],r_[Ohm],r_std_[%]\nt,1,4,2,3,201,20,10,0.5\nt,2,5,3,4,171,20,8.5,0.5\nt,3,6,4,5,2.6,20,0.125,0.5"
        ),
        ["table"] = ("table", "ax,bx,mx,nx,resistance_ohm,M (mV/V)\n0,7.5,2.5,5,10,3\n2.5,10,5,7.5,8.5,3\n5,12.5,7.5,10,0.125,3"),
        ["table-positions"] = (
            "table",
            "A (m),B (m),M (m),N (m),ρa (Ω·m)\n0,7.5,2.5,5,157.0796\n2.5,10,5,7.5,133.5177\n5,12.5,7.5,10,1.963495"
        ),
        ["table-numbers"] = ("table", "C1,C2,P1,P2,Voltage,Current\n,,,,V,mA\n0,3,1,2,0.2,20\n1,4,2,3,0.17,20\n2,5,3,4,0.0025,20"),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>Supplies the spacing for the formats that have no positions.</summary>
    public static ReadOptions OptionsOf(string name) =>
        new()
        {
            Spacing = name is "r2" or "r3t" or "ohmpi" or "table-numbers" or "crtomo" or "prime" or "bare" ? 2.5 : null,
            Columns = name == "bare" ? ["a", "b", "m", "n", "r"] : [],
        };

    /// <summary>Reads a text as if it were a file.</summary>
    public static Survey Parse(string text, ReadOptions? options = null) => Import(text, options).Survey;

    public static SurveyImport Import(string text, ReadOptions? options = null) =>
        SurveyImport.Complete(
            SurveyReader.Read([new TextFile("memory/line.dat", text)], options?.Columns),
            options ?? new ReadOptions(),
            needsPositions: true
        );

    public static InvalidInputException Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<InvalidInputException>(() => Parse(text, options));

    /// <summary>The x of A, B, M and N; NaN for a remote one.</summary>
    public static double[] Xs(this Survey survey, int reading) =>
        survey.Readings[reading] is var r
            ? [.. ((int[])[r.A, r.B, r.M, r.N]).Select(e => e < 0 ? double.NaN : Math.Round(survey.Electrodes[e].X, 6))]
            : [];

    public static void AssertIsTheSurvey(Survey survey)
    {
        Assert.Equal([0, 2.5, 5, 7.5, 10, 12.5], survey.Electrodes.Select(e => e.X));
        Assert.All(survey.Electrodes, e => Assert.Equal((0, 0, 0), (e.Y, e.Z, e.Depth)));
        Assert.Equal([(0, 3, 1, 2), (1, 4, 2, 3), (2, 5, 3, 4)], survey.Readings.Select(r => (r.A, r.B, r.M, r.N)));
        Assert.All(survey.Readings, (r, i) => Assert.Equal(1, r.Resistance / Resistances[i], 1e-6));
    }
}
