package io.echocast;

import io.echocast.cli.CalibrateCommand;
import io.echocast.web.EchocastApplication;
import io.echocast.web.WorkerApplication;
import java.util.Arrays;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of the jar. */
@Command(
    name = "echocast",
    description = {
      "Radar nowcasting. With no command it starts the service, whose settings are given as",
      "--name=value, such as --server.port=8080 or --echocast.data-dir=/var/lib/echocast.",
      "With 'worker' before the settings it only runs jobs, for a service on PostgreSQL."
    },
    subcommands = {CalibrateCommand.class, CommandLine.HelpCommand.class})
public final class Echocast {
  private Echocast() {}

  public static void main(String[] args) {
    if (args.length == 0 || (args[0].startsWith("-") && !asksForHelp(args[0]))) {
      EchocastApplication.start(args);
    } else if (args[0].equals("worker")) {
      WorkerApplication.start(Arrays.copyOfRange(args, 1, args.length));
    } else {
      CommandLine commands = new CommandLine(new Echocast());
      System.exit(asksForHelp(args[0]) ? commands.execute("help") : commands.execute(args));
    }
  }

  private static boolean asksForHelp(String argument) {
    return Set.of("-h", "--help").contains(argument);
  }
}
