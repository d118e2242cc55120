import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

const COST = { N: 2 ** 14, r: 8, p: 5 };

const derive = (password: string, salt: string): Promise<Buffer> =>
  new Promise((resolve, reject) =>
    scrypt(password.normalize(), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key))),
  );

/** Gives `salt:key`. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${(await derive(password, salt)).toString('hex')}`;
}

/** It takes as long with no hash as with one, so an unknown address is refused no faster than a wrong password. */
export async function isPassword(password: string, hash = ''): Promise<boolean> {
  const [salt = '', key] = hash.split(':');
  const derived = await derive(password, salt);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}
