return Quickstart.Analysis.Run(args, Console.Out, Console.Error);
