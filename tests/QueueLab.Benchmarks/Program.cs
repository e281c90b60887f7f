using QueueLab.Benchmarks;

switch (args)
{
    case [] or ["speed"]:
        SpeedBenchmark.Print(seeds: 100);
        return 0;
    case ["speed", var text] when int.TryParse(text, out int seeds) && seeds > 0:
        SpeedBenchmark.Print(seeds);
        return 0;
    case ["controls", var text, .. var name] when int.TryParse(text, out int seeds) && seeds > 1:
        ControlTable.Print(seeds, string.Concat(name));
        return 0;
    case ["bias", var text, .. var name] when int.TryParse(text, out int seeds) && seeds > 1:
        return ControlTable.PrintBias(seeds, string.Concat(name)) ? 0 : 1;
    case ["features"]:
        return FeatureCosts.Print() ? 0 : 1;
    case ["processes"]:
        return ProcessTable.Print() ? 0 : 1;
    case ["against", var library, .. var name] when File.Exists(library):
        VersionTable.Print(library, string.Concat(name));
        return 0;
    case ["first", var workload, _]:
        PeerTable.PrintFirstCall(workload);
        return 0;
    case ["richer", var text] when int.TryParse(text, out int seeds) && seeds > 0:
        return RicherCases.PrintByFeature(seeds) ? 0 : 1;
    case ["coverage", .. var names]:
        return FullCoverage.Print(names) ? 0 : 1;
    case ["hard", var text, .. var names] when int.TryParse(text, out int seeds) && seeds > 0:
        return HardCases.Print(names, seeds) ? 0 : 1;
    case ["hard", .. var names]:
        return HardCases.Print(names, int.MaxValue) ? 0 : 1;
    case ["hunt", .. var options]:
        return QueueLab.Benchmarks.Hunter.Hunt.Print(options);
    case ["decisions", var kind, var text, .. var name] when int.TryParse(text, out int seeds) && seeds > 0:
        return DecisionBenchmark.Print(kind, seeds, string.Concat(name)) ? 0 : 1;
    case ["rare", var text, .. var name] when int.TryParse(text, out int seeds) && seeds >= 0:
        return RareBenchmark.Print(seeds, string.Concat(name)) ? 0 : 1;
    case ["cluster", "shares", .. var name]:
        ClusterTable.PrintShares(string.Concat(name));
        return 0;
    case ["cluster", .. var words]:
        return ClusterProgram.Run(words);
    case ["data"]:
        return DataBenchmark.Print() ? 0 : 1;
    case ["bursts", "speed"]:
        BurstBenchmark.PrintSpeed();
        return 0;
    case ["bursts", var path, var column] when File.Exists(path):
        BurstBenchmark.PrintTrace(path, column);
        return 0;
    case ["bursts", var text, .. var name] when int.TryParse(text, out int logs) && logs > 0:
        return BurstBenchmark.Print(logs, string.Concat(name)) ? 0 : 1;
    case ["designs"]:
        return RandomDesigns.Print() ? 0 : 1;
    case ["sensitivity"]:
        SensitivityFigures.Print();
        return 0;
    case ["thrift"]:
        return Thrift.Print() ? 0 : 1;
    case ["golden"]:
        GoldenResults.Write();
        return 0;
    case ["fingerprint"]:
        Console.Write($"{QueueLab.Lanes.NativeBits}\n{Fingerprint.Take(threads: 2)}");
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: speed [seeds] | features | processes | against QUEUELAB.DLL [part of a name] | " +
            "controls SEEDS [part of a name] | bias SEEDS [part of a name] | " +
            "coverage [part of a case's name ...] | richer SEEDS | hard [most seeds] [the same] | " +
            "bursts LOGS [part of a source's name] | bursts speed | bursts FILE COLUMN | " +
            "rare SEEDS [part of a name] | cluster ... | " +
            "decisions surfaces|optima|choice|staff|centre SEEDS [part of a name] | " +
            "hunt [models] [first seed] [part of a family's name] | data | designs | sensitivity | thrift | golden | fingerprint");
        return 2;
}
