// A bean and a configuration that fail at start-up. Run it with: npx tsx examples/spring/start-up.ts
import {
  BeanValidationPostProcessor,
  Field,
  Int,
  NotBlank,
  NotNull,
  Range,
  Url,
  Valid,
  bindConfig,
  initializeBean,
} from 'bindwell';

class Mailer {
  @NotBlank() host = '';
  @Range({ min: 1, max: 65_535 }) port = 0;
}

class Database {
  @NotNull() @Url({ protocol: 'postgres' }) url!: string;
  @Field(Int) @Range({ min: 1, max: 100 }) poolSize = 10;
}

class Config {
  @Field(Int) port = 3000;
  @Field(Database) @Valid() @NotNull() db!: Database;
}

const steps = [
  () => initializeBean(new Mailer(), { postProcessors: [new BeanValidationPostProcessor()] }),
  // An application passes process.env.
  () => bindConfig(Config, { APP_PORT: 'eighty', APP_DB_POOL_SIZE: '500' }, { prefix: 'APP' }),
];

for (const step of steps) {
  try {
    await step();
  } catch (error) {
    console.log(error instanceof Error ? error.message : error);
  }
}
